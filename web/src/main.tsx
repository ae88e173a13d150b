import '@fontsource-variable/inter/wght.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { useHashLocation } from 'wouter/use-hash-location';
import { queryClient } from './api/queries';
import { App } from './shell/app';
import { Session } from './shell/session';
import { applyTheme } from './shell/theme';
import { Questions } from './ui/ask-first';
import './styles/index.css';

applyTheme();
createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <Router hook={useHashLocation}>
        <Session>
          <App />
          <Questions />
        </Session>
      </Router>
    </QueryClientProvider>
  </StrictMode>,
);
