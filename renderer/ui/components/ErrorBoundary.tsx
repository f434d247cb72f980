import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { Component, Suspense, type ReactNode } from 'react';
import { FailedView, LoadingView } from './Placeholders';

interface State {
  readonly problems?: readonly Diagnostic[];
}

/** Keeps an error in one view from unmounting the whole window. Also the Suspense boundary for lazy views. */
export class ErrorBoundary extends Component<{ readonly children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { problems: asFailure(error).diagnostics };
  }

  private readonly retry = (): void => {
    this.setState({ problems: undefined });
  };

  override render(): ReactNode {
    const { problems } = this.state;
    if (problems) return <FailedView title="This view could not be shown" problems={problems} onRetry={this.retry} />;
    return <Suspense fallback={<LoadingView />}>{this.props.children}</Suspense>;
  }
}
