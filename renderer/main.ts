import './api/no-eval.ts';
import '@fontsource-variable/inter/wght.css';
import './theme.css';
import { createApp } from 'vue';
import App from './App.vue';
import { reportError } from './common/notices.ts';

const app = createApp(App);
app.config.errorHandler = reportError;
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  reportError(event.reason);
});
app.mount('#app');
