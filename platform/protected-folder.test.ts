import { expect, test } from 'vitest';
import { isProtectedDescriptor } from './protected-folder';

const ADMINISTRATORS = 'O:BAG:SYD:PAI(A;OICI;FA;;;SY)(A;OICI;FA;;;BA)';

test.each([
  ['users may only read', `${ADMINISTRATORS}(A;OICI;0x1200a9;;;BU)(A;OICIIO;GA;;;CO)(D;;FW;;;WD)\r\n`, true],
  ['users may add files, as they may in ProgramData', `${ADMINISTRATORS}(A;CIID;DCLCRPCR;;;BU)`, false],
  ['a user may modify it', `${ADMINISTRATORS}(A;OICI;0x1301bf;;;S-1-5-21-1-2-3-1001)`, false],
  ['a user owns it', ADMINISTRATORS.replace('O:BA', 'O:S-1-5-21-1-2-3-1001'), false],
  ['it has no access list, and so is open to all', 'O:BAG:SYD:NO_ACCESS_CONTROL', false],
  ['its permissions could not be read', '', false],
])('whether a Windows folder is protected when %s', (_, descriptor, expected) => {
  expect(isProtectedDescriptor(descriptor)).toBe(expected);
});
