import { Component, Suspense, type ReactNode } from 'react';
import { toProblem, type Problem } from '@shared/problem';
import { Button } from './Button';
import { ProblemNotice } from './Notice';

/** Keeps a part that has a bug, or is still loading, from blanking the whole window. */
export class Boundary extends Component<{ children: ReactNode }, { problem?: Problem }> {
  override state: { problem?: Problem } = {};

  static getDerivedStateFromError(error: unknown): { problem: Problem } {
    return { problem: toProblem(error) };
  }

  override componentDidCatch(error: Error): void {
    // As an uncaught error it reaches the log.
    reportError(error);
  }

  override render(): ReactNode {
    if (!this.state.problem) return <Suspense>{this.props.children}</Suspense>;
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
