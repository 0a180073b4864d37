import { build } from './build';

/** The global set-up of the tests that need only the command line. */
export default (): void => build('cli');
