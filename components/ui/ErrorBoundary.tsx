'use client';

import { Component, type ReactNode } from 'react';
import { Notice } from './Notice';

export class ErrorBoundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError() {
    return { failed: true };
  }

  override render() {
    if (!this.state.failed) return this.props.children;
    return <Notice tone="critical">This section could not be drawn. Reload the page to try again.</Notice>;
  }
}
