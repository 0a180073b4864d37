import { build } from './build';

/** The global set-up of the tests against peers, which need only the command line. */
export default (): void => build('cli');
