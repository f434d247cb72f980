import './without-eval';
import { createRoot } from 'react-dom/client';
import { toastFailure } from './components/Toasts';
import { App } from './shell/App';
import { connect } from './shell/connect';

const container = document.getElementById('root');
if (!container) throw new Error('The page has no root element.');

void connect()
  .catch((error: unknown) => toastFailure('The console did not start properly', error))
  .then(() => createRoot(container).render(<App />));
