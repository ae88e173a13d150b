import type { Model } from '../model/model';
import { DailyOracle } from './daily/daily-oracle';
import { HorizonOracle } from './horizon/horizon-oracle';
import type { Oracle } from './oracle';

export function oracleFor(model: Model, late: () => boolean): Oracle {
  return model.horizon ? new HorizonOracle(model, late) : new DailyOracle(model, late);
}
