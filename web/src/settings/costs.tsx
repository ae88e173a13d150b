import type { ReactElement } from 'react';
import { costsOf, type CostRates } from '../../../src/model/defaults';
import { NumberField } from '../ui/controls';
import { amount, keysOf, meanings, numberText } from '../ui/format';
import { Card } from '../ui/surfaces';
import { LABELS, type SectionProps } from './draft';

const COSTS: Record<keyof CostRates, { label: string; example: (cost: number) => string; none: string }> = {
  late: {
    label: 'A unit late, for a day',
    example: (cost) => `100 units that come a day late are as bad as ${amount(100 * cost)} lost.`,
    none: 'A late order is as good as one on time.',
  },
  low: {
    label: 'A unit below safety stock, for a day',
    example: (cost) => `A day with 100 too few is as bad as ${amount(100 * cost)} lost.`,
    none: 'Nothing is made for safety stock.',
  },
  stock: {
    label: 'A unit in stock, for a day',
    example: (cost) => `A day with 100 in stock is as bad as ${amount(100 * cost)} lost.`,
    none: 'Stock is free. Above 0, and with deliveries first, no more is made than is needed.',
  },
  changeover: {
    label: 'A changeover',
    example: (cost) => `A batch is mounted only if that saves more than ${amount(cost)} lost.`,
    none: 'Batches are changed freely.',
  },
};

export function Costs({ draft: { costs, products, batches }, errors, onChange }: SectionProps): ReactElement {
  const numberIn = (text: string): number | undefined => meanings(text)[0];
  const inForce = costsOf({
    products: products.map((each) => ({
      maxDelayDays: numberIn(each.maxDelayDays),
      safetyStock: numberIn(each.safetyStock),
    })),
    costs: Object.fromEntries(keysOf(COSTS).map((field) => [field, numberIn(costs[field])])),
  });
  const shown = keysOf(COSTS).filter((field) => field !== 'changeover' || batches.length > 0 || costs.changeover);
  return (
    <Card title={LABELS.costs} note="In lost units of value 1. The grey defaults suit most plants.">
      <div className="form-grid wide">
        {shown.map((field) => (
          <NumberField
            key={field}
            label={COSTS[field].label}
            placeholder={numberText(inForce[field])}
            hint={inForce[field] > 0 ? COSTS[field].example(inForce[field]) : COSTS[field].none}
            value={costs[field]}
            error={errors.get(`costs.${field}`)}
            onChange={(text) => onChange({ costs: { ...costs, [field]: text } })}
          />
        ))}
      </div>
    </Card>
  );
}
