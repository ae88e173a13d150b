import { useQuery } from '@tanstack/react-query';
import { Lightbulb, RefreshCw, TrendingUp } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { ask } from '../api/client';
import type { ShopAdvice, ShopSuggestion } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { Said } from '../lines/said';
import { Button } from '../ui/controls';
import { Empty, Loaded } from '../ui/states';
import { Card } from '../ui/surfaces';

function byDelivery({ gain: one }: ShopSuggestion, { gain: other }: ShopSuggestion): number {
  return other.delivered - one.delivered || (other.cost ?? 0) - (one.cost ?? 0) || other.runTime - one.runTime;
}

export function AdviceCard({
  latest,
  onTry,
}: {
  latest: number;
  onTry: (suggestion: ShopSuggestion) => void;
}): ReactElement {
  const { line } = useLine();
  // Advice takes many solves, so an open page does not ask again at every new version.
  const [version, setVersion] = useState(latest);
  const advice = useQuery({
    queryKey: ['advice', line.id, version],
    queryFn: () => ask<ShopAdvice>('GET', `lines/${line.id}/advice`),
    staleTime: Infinity,
    refetchInterval: false,
    retry: false,
  });
  const renew = version !== latest && (
    <Button icon={RefreshCw} onClick={() => setVersion(latest)}>
      Update
    </Button>
  );
  const note = advice.isPending
    ? 'Trying changes. This takes a few seconds.'
    : `Changes to version ${version}. Those that deliver most come first.`;
  return (
    <Card title="Advice" note={note} tools={renew}>
      <Loaded query={advice} what="the advice">
        {({ suggestions, complete }) => (
          <>
            {suggestions.length === 0 ? (
              <Empty icon={Lightbulb} title="No change that was tried gains anything" />
            ) : (
              <ol className="advice">
                {suggestions.toSorted(byDelivery).map((suggestion) => (
                  <li key={suggestion.message}>
                    <SuggestionText {...suggestion} />
                    <Button aria-label={`Try: ${suggestion.message}`} onClick={() => onTry(suggestion)}>
                      Try
                    </Button>
                  </li>
                ))}
              </ol>
            )}
            {!complete && <p className="muted">Time ran out before every change was tried.</p>}
          </>
        )}
      </Loaded>
    </Card>
  );
}

/** A message reads "the change: its gain", and only the change can hold a colon of its own. */
function SuggestionText({ message, proven, estimated }: ShopSuggestion): ReactElement {
  const [, change = message, gain = ''] = /^(.*): (.*)$/s.exec(message) ?? [];
  return (
    <div>
      <p>
        <Said>{change}</Said>
      </p>
      <p className="gain">
        <TrendingUp /> <Said>{gain}</Said>{' '}
        {!proven && <span className="muted unbroken">({estimated ? 'an estimate' : 'not proven'})</span>}
      </p>
    </div>
  );
}
