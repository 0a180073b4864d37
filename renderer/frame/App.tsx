import type { ComponentType, ReactNode } from 'react';
import { AddressingScreen } from '../addressing/AddressingScreen';
import { useReachable } from '../bridge';
import { FileChooserDialog } from '../bridge/FileChooserDialog';
import { Boundary, Notice, QuestionDialog, Toasts } from '../components';
import { DevicesScreen } from '../devices/DevicesScreen';
import { JournalScreen } from '../journal/JournalScreen';
import { EdsChooserDialog } from '../library/EdsChooser';
import { LibraryScreen } from '../library/LibraryScreen';
import { PlantPanel } from '../plant/PlantPanel';
import { ProjectScreen } from '../project/ProjectScreen';
import { ReviewDialog } from '../review/ReviewDialog';
import './frame.css';
import { useNavigation, type ScreenId } from './navigation';
import { TopBar } from './TopBar';

const SCREEN_VIEWS: Record<ScreenId, ComponentType> = {
  devices: DevicesScreen,
  addressing: AddressingScreen,
  library: LibraryScreen,
  project: ProjectScreen,
  journal: JournalScreen,
};

export function App(): ReactNode {
  const screen = useNavigation((state) => state.screen);
  const reachable = useReachable();
  const View = SCREEN_VIEWS[screen];
  return (
    <div className="app">
      <TopBar />
      {!reachable && (
        <Notice tone="bad">
          <strong>The workbench has stopped, so nothing here is live.</strong> Start it again, and open the
          address that it prints.
        </Notice>
      )}
      <main className="fill" inert={!reachable}>
        <Boundary key={screen}>
          <View />
        </Boundary>
        <PlantPanel />
      </main>
      <EdsChooserDialog />
      <ReviewDialog />
      <FileChooserDialog />
      <QuestionDialog />
      <Toasts />
    </div>
  );
}
