import { Component, Suspense, type ReactNode } from 'react';
import { toProblem, type Problem } from '@shared/problem';
import { Button, Spinner } from './Button';
import { ProblemNotice } from './Notice';

const LOADING = (
  <div className="empty" role="img" aria-label="Loading">
    <Spinner size={24} />
  </div>
);

interface BoundaryProps {
  children: ReactNode;
  /** Shows nothing while it loads, for a part that has no place of its own, such as a dialog. */
  quiet?: boolean;
}

/** Keeps a part that has a bug, or is still loading, from blanking the whole window. */
export class Boundary extends Component<BoundaryProps, { problem?: Problem }> {
  override state: { problem?: Problem } = {};

  static getDerivedStateFromError(error: unknown): { problem: Problem } {
    return { problem: toProblem(error) };
  }

  override componentDidCatch(error: Error): void {
    // As an uncaught error it reaches the log.
    reportError(error);
  }

  override render(): ReactNode {
    const { children, quiet } = this.props;
    if (!this.state.problem) return <Suspense fallback={!quiet && LOADING}>{children}</Suspense>;
    const retry = (
      <Button compact onClick={() => this.setState({ problem: undefined })}>
        Try again
      </Button>
    );
    return (
      <div className="page">
        <ProblemNotice problem={this.state.problem} actions={retry} />
      </div>
    );
  }
}
