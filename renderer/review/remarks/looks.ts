import { Circle, CircleAlert, CircleCheck, CircleDashed, CircleDot, History } from '@lucide/vue';
import type { Component } from 'vue';
import type { Stamp } from '../../../core/review/remark.ts';
import type { State } from '../../../core/review/statuses.ts';

export const LOOKS: Record<State, { title: string; icon: Component; colour: string }> = {
  'not started': { title: 'Not started', icon: Circle, colour: 'var(--muted)' },
  draft: { title: 'Draft', icon: CircleDashed, colour: 'var(--text)' },
  ready: { title: 'Ready', icon: CircleDot, colour: '#7fb5ff' },
  approved: { title: 'Approved', icon: CircleCheck, colour: '#7ed491' },
  'changes asked': { title: 'Changes asked', icon: CircleAlert, colour: 'var(--error)' },
  lapsed: { title: 'Lapsed', icon: History, colour: 'var(--warning)' },
};

const MOMENTS = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export const whoOf = ({ author }: Stamp): string => author || 'Someone unnamed';
export const whenOf = ({ time }: Stamp): string => MOMENTS.format(time);
