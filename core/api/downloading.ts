import { z } from 'zod';
import type { Added } from './library.ts';

const wanted = z.object({ job: z.string(), id: z.string() });

/** A page can name a package, but neither an address nor a checksum. */
export const DOWNLOAD_REQUESTS = {
  downloadOffers: z.object({}),
  downloadSize: wanted,
  downloadTemplate: wanted,
};

/** What is known of a package without asking the network. */
export interface Offer {
  id: string;
  title: string;
  file: string;
  /** The host, and any proxy. */
  route: string;
  /** What an earlier try has left. */
  keptBytes: number;
  isInLibrary: boolean;
}

export interface DownloadResponses {
  downloadOffers: Offer[];
  /** Null if the host does not say. */
  downloadSize: number | null;
  downloadTemplate: Added;
}
