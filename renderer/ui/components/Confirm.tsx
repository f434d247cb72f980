import Button from '@mui/material/Button';
import Dialog from '@mui/material/Dialog';
import DialogActions from '@mui/material/DialogActions';
import DialogContent from '@mui/material/DialogContent';
import DialogTitle from '@mui/material/DialogTitle';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { color } from '../theme/tokens';

interface Prompt<Choice extends string> {
  readonly title: string;
  readonly message: ReactNode;
  /** The labels of the buttons that follow Cancel. The last is the main one. */
  readonly choices: readonly Choice[];
  /** The main choice destroys something, so it is red, and the focus starts on Cancel. */
  readonly destructive?: boolean;
}

interface OpenPrompt extends Prompt<string> {
  readonly answer: (index?: number) => void;
}

const usePrompt = create<{ readonly prompt?: OpenPrompt }>(() => ({}));

/** Asks in a dialog, and gives the label that was chosen, or nothing after Cancel or Escape. */
export function confirm<const Choice extends string>(prompt: Prompt<Choice>): Promise<Choice | undefined> {
  usePrompt.getState().prompt?.answer();
  return new Promise((resolve) => {
    const answer = (index?: number): void => {
      usePrompt.setState({ prompt: undefined });
      resolve(index === undefined ? undefined : prompt.choices[index]);
    };
    usePrompt.setState({ prompt: { ...prompt, answer } });
  });
}

export function ConfirmHost() {
  const { prompt } = usePrompt();
  if (!prompt) return null;
  const { title, message, choices, destructive = false, answer } = prompt;
  const cancel = (): void => {
    answer();
  };
  const main = { variant: 'contained', color: destructive ? 'error' : 'primary', autoFocus: !destructive } as const;
  return (
    <Dialog open key={title} maxWidth="xs" fullWidth onClose={cancel}>
      <DialogTitle>{title}</DialogTitle>
      <DialogContent sx={{ color: color.muted, overflowWrap: 'anywhere' }}>{message}</DialogContent>
      <DialogActions>
        <Button autoFocus={destructive} onClick={cancel}>
          Cancel
        </Button>
        {choices.map((choice, index) => (
          <Button
            key={choice}
            {...(index === choices.length - 1 && main)}
            onClick={() => {
              answer(index);
            }}
          >
            {choice}
          </Button>
        ))}
      </DialogActions>
    </Dialog>
  );
}
