import '../stores/zod-without-eval';
import { createRoot } from 'react-dom/client';
import { toastFailure } from '../ui/components/Toasts';
import { App } from './App';
import { connect } from './connect';

const container = document.getElementById('root');
if (!container) throw new Error('The page has no root element.');

void connect()
  .catch((error: unknown) => toastFailure('The console did not start properly', error))
  .then(() => createRoot(container).render(<App />));
