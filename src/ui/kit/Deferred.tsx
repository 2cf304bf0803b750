import { Component, Suspense, type ReactNode } from 'react';
import { messageOf } from '../../text/errors';
import { Button } from './Button';
import { Loading, Notice } from './Notice';

/** Holds the place of a part that loads on first use, and keeps its failure from taking the page with it. */
export class Deferred extends Component<{ children: ReactNode; fallback?: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError = (error: unknown) => ({ failure: messageOf(error) });

  override render() {
    if (this.state.failure === undefined) {
      return (
        <Suspense fallback={this.props.fallback === undefined ? <Loading /> : this.props.fallback}>
          {this.props.children}
        </Suspense>
      );
    }
    return (
      <Notice tone="problem" detail={this.state.failure}>
        <p>This part of Quern could not be shown. Your work is safe.</p>
        <div>
          <Button onClick={() => location.reload()}>Reload</Button>
        </div>
      </Notice>
    );
  }
}
