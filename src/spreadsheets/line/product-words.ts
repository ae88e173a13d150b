import { anyOf, namesMoney, phraseOf } from '../cells/words';
import type { Cell } from '../table';

// Each list is English, Portuguese, Spanish, German and French.
const RATE =
  anyOf(String.raw`(rate|speed|output|throughput|taxa|velocidade|vazao|tasa|ritmo|velocidad|taux|cadenc(e|ia)|debit|produ[ck]?tivi(ty|dade|dad|tat|te))\b
  \w*leistung\b durchsatz ausbringung (produktions|production)rate`);
const OF_PRODUCTION = anyOf(String.raw`produ[ck](tion|ao|cao|cion) run\b machine maquina maschine nominal`);
const PER_TIME =
  /\p{L} ((per|por|pro|par|je|a l) )?(h|hr|hour|hora|std|stunde|heure|min|minute|minuto|shift|turno|schicht)$|^[up]ph$/u;
// Rates of something other than production.
const OTHER_RATE =
  anyOf(String.raw`scrap rework spoil reject defect waste loss yield fail error fill tax\b vat\b interest exchange discount
  return sale sell demand usage consum cost price labou?r hourly wage valuation growth service utili[sz] overhead oee
  retrabalho refugo perda sucata rejei defeit juros cambio desconto custo preco venda imposto merma desecho desperdicio rechazo impuesto
  descuento coste precio venta ausschuss nacharbeit fehler verlust steuer kosten preis verbrauch absatz
  rebut casse retouche perte defaut dechet tva\b remise cout prix vente`);
const OUTLET = /outlet|\b(lojas?|tiendas?|magasins?)\b|werksverkauf/;
export const STOCK = /stock|inventory|storage|estoque|inventario|existencias|almacen|lager|bestand/;
const LIMIT = /limit|\bmax|capaci|kapazit|grenze|hochst|plafond/;
const OPENING = /opening|initial|inicial|\bstart|beginning|anfang/;
const NOW = /current|closing|atual|actual|actuel|aktuell|physi|fisic|\bist|\breel/;
const ON_HAND =
  anyOf(String.raw`on_?hand qoh\b soh\b in_(stock|warehouse|store) unrestricted em_(estoque|maos) a_(la_)?mano en_(stock|existencias?|almacen|main)
  saldo_(atual|actual|inicial|(d[eo]_)?estoque) vorratig auf_lager frei_verwendbar lagermenge bestandsmenge`);
const COUNTED = /\b(qty|quantity|units|level|balance|qtde?|quantidade|cantidad|menge|qte|quantite)\b/;
const AVAILABLE = /\bavail|\bfree\b|disponi|verfugbar/;
const SAFETY = /safety|buffer|seguranca|seguridad|sicherheit|securite/;
const NOT_A_COUNT =
  anyOf(String.raw`value cost date day unit$ uom location min(imum|imo)?\b reorder target reserv transit forecast
  valor custo data dias fecha \w*wert datum tage mindest melde valeur jours`);
const DELAY = /delay|late(ness)?\b|atraso|retraso|demora|verzug|verspatung|retard/;
const DAYS = /\b(days?|dias|tage|jours)\b|tage$/;
const VALUE = /^((unit|relative) )?(value|valor|wert|valeur)( (per unit|unitario|relativo|unitaire|relative))?$/;

function rateFit(text: string, header: Cell): number {
  const whole = phraseOf(header);
  if (OTHER_RATE.test(whole) || namesMoney(header) || String(header).includes('%') || OUTLET.test(text)) return 0;
  if (!RATE.test(text))
    return PER_TIME.test(whole) && !STOCK.test(text) && !/time|tempo|zeit|temps|setup/.test(text) ? 2 : 0;
  return !text.includes(' ') || PER_TIME.test(whole) || OF_PRODUCTION.test(text) ? 2 : 1;
}

// A bare "Stock" could be the limit or the count, so it is neither.
function openingFit(text: string, header: Cell): number {
  if (LIMIT.test(text) || SAFETY.test(text) || NOT_A_COUNT.test(text) || namesMoney(header)) return 0;
  const isStock = STOCK.test(text) || ON_HAND.test(phraseOf(header));
  if (OPENING.test(text) && (isStock || COUNTED.test(text) || text === 'opening')) return 3;
  if (AVAILABLE.test(text)) return Number(isStock || COUNTED.test(text));
  return ON_HAND.test(phraseOf(header)) || (isStock && (NOW.test(text) || COUNTED.test(text))) ? 2 : 0;
}

/** How surely a header names each field of a product. `text` is the header's words. */
export const PRODUCT_FIELDS = {
  rate: { name: 'rate', fits: rateFit },
  outletLimit: { name: 'outlet limit', fits: (text) => (OUTLET.test(text) ? (LIMIT.test(text) ? 2 : 1) : 0) },
  stockLimit: {
    name: 'stock limit',
    fits: (text) => Number(STOCK.test(text) && LIMIT.test(text) && !OUTLET.test(text)),
  },
  openingStock: { name: 'opening stock', fits: openingFit },
  safetyStock: {
    name: 'safety stock',
    fits: (text) => Number(SAFETY.test(text) && STOCK.test(text) && !NOT_A_COUNT.test(text)),
  },
  maxDelayDays: {
    name: 'max delay days',
    fits: (text, header) => Number(DELAY.test(text) && (LIMIT.test(text) || DAYS.test(phraseOf(header)))),
  },
  value: { name: 'value', fits: (text) => Number(VALUE.test(text)) },
} satisfies Record<string, { name: string; fits: (text: string, header: Cell) => number }>;

export type ProductField = keyof typeof PRODUCT_FIELDS;
