import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/layout.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { startShell } from './bridge/start';
import { startDevices } from './devices/store';
import { App } from './frame/App';
import { startNavigation } from './frame/navigation';
import { startTheme } from './frame/theme';
import { startDetails } from './parameters/store';

startShell();
startTheme();
startNavigation();
startDevices();
startDetails();

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
}
