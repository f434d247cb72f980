import { z } from 'zod';
import { defineResource } from '../kit/define-resource';
import { effectProperty } from '../kit/property';
import type { Desired } from '../kit/provider';
import { localTime, ZONE_NAME } from './local-time';

const properties = () => ({
  zone: z
    .string()
    .regex(ZONE_NAME, "must be the name of a time zone, such as 'Europe/Paris'")
    .optional()
    .describe("The name in the time zone database, such as 'Europe/Paris' or 'Etc/UTC'."),
  ...effectProperty(),
});
export type TimezoneState = Desired<typeof properties>;

export const timezone = defineResource({
  type: 'DscConsole/Timezone',
  description: 'Keeps the time zone of the system.',
  tags: ['time', 'timezone', 'linux'],
  remarks: [
    'It points the link /etc/localtime at the zone, and keeps /etc/timezone in step on systems that have that file. `_exist: false` removes both, which leaves the system on UTC.',
    'A test goes by what programs read. A relative link, a link to an alias of the zone and an exact copy all pass. A link that leads nowhere, a copy of something else and an /etc/timezone that names another zone all fail, and are mended.',
  ],
  examples: [{ title: 'Paris time', properties: { zone: 'Europe/Paris' } }],
  properties,
  nameOf: ({ zone = '' }) => zone,
  providers: [localTime],
});
