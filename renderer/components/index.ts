import './controls.css';
import './overlays.css';
import './surfaces.css';

export { Boundary } from './Boundary';
export { Button, IconButton, Spinner } from './Button';
export { classes } from './classes';
export { Dialog } from './Dialog';
export { Checkbox, Field, SearchInput, Segmented, Select, TextInput, type Option } from './inputs';
export { ListRow } from './ListRow';
export { Menu, Popover, type MenuItem } from './Menu';
export { Notice, ProblemNotice } from './Notice';
export { ask, confirm, QuestionDialog } from './question';
export { Badge, Card, EmptyState, Facts, Progress, Screen, UNKNOWN, type Fact, type Tone } from './surfaces';
export { Tabs } from './Tabs';
export { notify, report, Toasts } from './toasts';
export { useAction } from './use-action';
export { usePolled } from './use-polled';
export { VirtualList } from './VirtualList';
