import { createContext } from 'react';
import type { Connection } from '../api/live';

export const ConnectionContext = createContext<Connection>('connecting');
