import { describe, expect, test } from 'vitest';
import { commentAbove, parseHelp } from './help';

const summaryOfLast = (...lines: string[]) => parseHelp(commentAbove(lines, lines.length)).summary;

describe('the comment above a declaration', () => {
  test.each([
    ['line comments are joined', ['# The port', '  ## of the site.', '$Port'], 'The port of the site.'],
    ['a block may be set off by a blank line', ['<#', '  A site.', '#>', '', 'class Site {'], 'A site.'],
    ['a block may be one line', ['$Name', '<# The port. #>', '$Port'], 'The port.'],
    ['rules are left out', ['# ------', '# A site.', '########', 'class Site {'], 'A site.'],
    ['it starts after a region', ['#region Classes', '# A site.', 'class Site {'], 'A site.'],
    ['line comments may have keywords', ['# .SYNOPSIS', '# A site.', '# .NOTES', '# Old.', 'class Site {'], 'A site.'],
  ])('%s', (_, lines, summary) => {
    expect(summaryOfLast(...lines)).toBe(summary);
  });

  test.each([
    ['nothing', ['class Site {']],
    ['a line comment that is set off', ['# Copyright', '', 'class Site {']],
    ['a directive', ['#Requires -Version 7', 'class Site {']],
    ['a line comment after code', ['$Name # The name.', '$Port']],
    ['a block after code', ['$Name <# The name. #>', '$Port']],
  ])('%s is not help', (_, lines) => {
    expect(summaryOfLast(...lines)).toBeUndefined();
  });
});

describe('comment-based help', () => {
  test('gives the synopsis, and each parameter by its name in lower case', () => {
    const help = parseHelp(`
      .DESCRIPTION
        At length.
      .synopsis
        A site.
      .PARAMETER Port
        The port.

        It must be free.
      .PARAMETER Title
      .EXAMPLE
        Site @{ Port = 80 }`);
    expect(help).toEqual({ summary: 'A site.', parameters: new Map([['port', 'The port. It must be free.']]) });
  });

  test('without a synopsis, the first paragraph of the description is the summary', () => {
    expect(parseHelp('.NAME\r\n Site\r\n.DESCRIPTION\r\n A web\r\n site.\r\n\r\n ## More').summary).toBe('A web site.');
  });

  test('a line that starts with a dot need not be a keyword', () => {
    expect(parseHelp('.SYNOPSIS\n Installs the\n .NET SDK\n for a user.').summary).toBe(
      'Installs the .NET SDK for a user.',
    );
  });
});
