import { reactive } from 'vue';

/** The name of the panel that is open on each side. */
export const tabs = reactive({ contents: '', controls: '' });
