import { argumentError } from './argument-error';
import { defineFunction, optional } from './definition';

const TOKEN = /yyyy|yy|y|MMMM|MMM|MM|dddd|ddd|dd|d|HH|H|mm|m|ss|s|fff|tt|zzz/g;

function formatTime(time: Date, format: string): string {
  const [yyyy = '', MM = '', dd = '', HH = '', mm = '', ss = '', milliseconds = ''] = time.toISOString().split(/\D/);
  const name = (part: Intl.DateTimeFormatOptions): string => time.toLocaleString('en-US', { ...part, timeZone: 'UTC' });
  const padded: Partial<Record<string, string>> = { yyyy, y: yyyy, yy: yyyy.slice(2), MM, dd, HH, mm, ss };
  return format.replace(TOKEN, (token) => {
    switch (token) {
      case 'MMMM':
      case 'MMM':
        return name({ month: token === 'MMM' ? 'short' : 'long' });
      case 'dddd':
      case 'ddd':
        return name({ weekday: token === 'ddd' ? 'short' : 'long' });
      case 'fff':
        return milliseconds.padEnd(9, '0');
      case 'tt':
        return time.getUTCHours() < 12 ? 'AM' : 'PM';
      case 'zzz':
        return '+00:00';
      default:
        return padded[token] ?? String(Number(padded[token + token]));
    }
  });
}

export const dateFunctions = [
  defineFunction({
    name: 'utcNow',
    categories: ['date'],
    summary: 'Gives the current date and time in UTC.',
    notes:
      'It works only in the default value of a parameter. A format may hold `yyyy`, `yy`, `y`, `MMMM`, `MMM`, `MM`, ' +
      '`dddd`, `ddd`, `dd`, `d`, `HH`, `H`, `mm`, `m`, `ss`, `s`, `fff` (nine digits), `tt` and `zzz`. Every other ' +
      'character is copied.',
    parameters: [optional('format', 'string')],
    returns: 'string',
    given: 'On the afternoon of 3 February 2027',
    examples: {
      '[utcNow()]': '2027-02-03T16:05:09.250000Z',
      "[utcNow('yyyyMMdd-HHmm')]": '20270203-1605',
      "[utcNow('ddd d MMMM yy, H:mm:s tt')]": 'Wed 3 February 27, 16:05:9 PM',
    },
    evaluate: ([format], { scope }) => {
      if (!scope.now) {
        throw argumentError`works only in the default value of a parameter.`.with({
          code: 'misplaced-function',
          hint: 'Declare a parameter with this call as its defaultValue, and read that.',
        });
      }
      return format === undefined ? scope.now().toISOString().replace('Z', '000Z') : formatTime(scope.now(), format);
    },
  }),
];
