import { Archive, Check, Hourglass, Inbox, RefreshCw, WifiOff } from 'lucide-react';
import { use, type ReactElement } from 'react';
import type { LineStatus } from '../api/shapes';
import { ConnectionContext } from '../shell/connection-context';
import { Badge } from '../ui/surfaces';

export function StateBadge({ status: { state, latest, archived } }: { status: LineStatus }): ReactElement {
  if (use(ConnectionContext) === 'lost') return <Badge icon={WifiOff}>May be out of date</Badge>;
  if (archived) return <Badge icon={Archive}>Archived</Badge>;
  if (state === 'failed') return <Badge tone="bad">Planning failed</Badge>;
  if (state === 'planning')
    return (
      <Badge tone="info" icon={RefreshCw}>
        Planning
      </Badge>
    );
  if (state === 'no-demand') return <Badge icon={Inbox}>No demand</Badge>;
  if (latest?.plan.status === 'feasible')
    return (
      <Badge tone="info" icon={Hourglass}>
        Planned, not proven
      </Badge>
    );
  // Green would say that all is well.
  return latest?.plan.totalUnmet ? <Badge icon={Check}>Up to date</Badge> : <Badge tone="good">Up to date</Badge>;
}
