import { formatDuration } from '#shared/run/duration';
import { commandLineOf, type Exchange } from '#shared/run/exchange';
import Box from '@mui/material/Box';
import { styled } from '@mui/material/styles';
import { Fragment } from 'react';
import { Scroll } from '../../ui/components/layout';
import { color, hairline, monospaced } from '../../ui/theme/tokens';

const Facts = styled('dl')({
  display: 'grid',
  gridTemplateColumns: 'max-content minmax(0, 1fr)',
  alignItems: 'baseline',
  gap: '3px 16px',
  margin: 0,
  '& dt': { color: color.muted },
  '& dd': { ...monospaced, margin: 0, whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' },
});

function factsOf({ command, folder, stdin, variables, stdout, stderr, exitCode, seconds }: Exchange) {
  const isProcess = folder !== undefined;
  return {
    Command: isProcess ? commandLineOf(command) : `${command.join(' ')} (built in, so no process was started)`,
    'Exit code': isProcess ? String(exitCode ?? 'None: it did not end by itself') : undefined,
    Time: formatDuration(seconds),
    Input: stdin,
    Variables: variables && Array.from(variables, ([name, text]) => `${name}=${text}`).join('\n'),
    Output: stdout.trimEnd(),
    Stderr: stderr.trimEnd(),
    Folder: folder,
  };
}

/** Each call that an operation made, as the resource saw it. */
export function ExchangeList({ exchanges }: { readonly exchanges: readonly Exchange[] }) {
  return (
    <Scroll tabIndex={0} role="region" aria-label="Commands">
      {exchanges.map((exchange, index) => (
        <Box key={index} sx={{ px: 1.75, py: 1, '& + &': { borderTop: hairline } }}>
          <Facts>
            {Object.entries(factsOf(exchange)).map(
              ([name, text]) =>
                text && (
                  <Fragment key={name}>
                    <dt>{name}</dt>
                    <dd>{text}</dd>
                  </Fragment>
                ),
            )}
          </Facts>
        </Box>
      ))}
    </Scroll>
  );
}
