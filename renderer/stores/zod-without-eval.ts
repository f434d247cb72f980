import { z } from 'zod';

// zod would try `eval`, which the content security policy refuses and reports. Import this before any model.
z.config({ jitless: true });
