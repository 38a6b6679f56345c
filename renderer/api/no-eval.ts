import { z } from 'zod';

// The page's security policy forbids compiling code. This must run before any schema is built.
z.config({ jitless: true });
