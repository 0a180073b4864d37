import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { MENU, type MenuCommand, type MenuTitle } from '@shared/shell/menu';

const SEPARATOR: Item = { type: 'separator' };
const roles = (...names: Item['role'][]): Item[] => [SEPARATOR, ...names.map((role) => ({ role }))];

/** Sets the menu bar: our commands, each followed by what the system does itself. */
export function installMenu(run: (command: MenuCommand) => void): void {
  const mac = process.platform === 'darwin';
  const menu = (title: MenuTitle, ...native: Item[]): Item => ({
    // The ampersand gives Windows and Linux their Alt key. macOS drops it.
    label: `&${title}`,
    submenu: [
      ...MENU[title].map(({ command, ...entry }) => ({ ...entry, click: () => run(command) })),
      ...native,
    ],
  });
  const developer = app.isPackaged ? [] : roles('reload', 'toggleDevTools');
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(mac ? [{ role: 'appMenu' } as const] : []),
      menu('File', ...roles(mac ? 'close' : 'quit')),
      // On macOS, text fields have these shortcuts only if the menu has them.
      menu('Edit', ...roles('cut', 'copy', 'paste', 'selectAll')),
      menu('View', ...roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'), ...developer),
      menu('Network'),
      ...(mac ? [{ role: 'windowMenu' } as const] : []),
      menu('Help', ...(mac ? [] : roles('about'))),
    ]),
  );
}
