import type { Cell } from '../table';
import { AMOUNT, anyOf, fitsDate, headerWords, isAside, namesMoney, phraseOf, QUANTITY, wordSet } from './words';

// Each list is English, Portuguese, Spanish, German and French.
const UNITS = wordSet(`units pieces pcs cartons cases boxes bags pallets eaches kg kgs kilos tons tonnes litres liters
  unidades unid pecas caixas sacos toneladas uds unds pzas piezas cajas anzahl stuck stueck stuckzahl stk einheiten kartons
  paletten unites colis`);
const WITH_UNITS = wordSet(`order sold sales total no number vendidas vendidos pedidas solicitadas verkauft verkaufte
  bestellt bestellte pedida pedido solicitado vendues commandees commande commandee nombre nb required requested`);
const ITEMS_SOLD =
  /^((items|itens|articulos|articles) )?(sold|vendid[oa]s|vendue?s|verkauft)$|^verkaufte (artikel|produkte)$/;
const OPEN =
  anyOf(String.raw`open\b outstanding remain bal(ance)?\b pending un(shipped|delivered|fulfilled|filled) due\b left\b
  not_(yet_)?(shipped|delivered) saldo falta_(entregar|expedir) pendente aberto restante pendiente pdte pte\b abiert
  offen off_me?n?ge rest(e|\w*menge|\b) restliefer ausstehend restant reliquat solde ouvert ral\b`);
const TO_SHIP = anyOf(String.raw`to_(be_)?(deliver|ship) (a|por)_(entregar|expedir|servir|enviar|despachar)
  zu_liefern a_(livrer|expedier)`);
const DELIVERED =
  anyOf(String.raw`delivered shipped shp\b fulfilled d[ie]spatched entregue atendida expedida entregad servid
  qtdent enviad despachad geliefert gel(ief)?_me?n?ge versandt livree?s?\b expediee`);
// "Stock quantity", "Qty to invoice" and "Units per pallet" are quantities, but not demand.
const NOT_DEMAND =
  anyOf(String.raw`stock\b inventory (on)?hand\b avail reserv allocat committed picked packed invoic bill
  produced received cancel returned reject scrap min(imum)?\b max(imum)?\b moq lot_size per_(pal|case|box|carton|pack|unit|bag)
  estoque fatur produzida disponi devolvid minim maxim por_(caixa|caja|pal) inventario existencias factur producida devuelt
  \w*bestand lagermenge verfugbar faktur berechnet produziert storn mindest pro_(karton|palette)
  produite annul retourn par_(carton|colis|palette)`);
const MONEY =
  anyOf(String.raw`amount amt value price cost revenue turnover tax valor vlr preco custo importe monto precio
  coste \w*wert\b \w*betrag \w*preis umsatz montant valeur prix cout`);
const PRICE = anyOf(String.raw`price rate\b currency preco moeda precio moneda \w*preis wahrung prix devise`);

export const QUANTITY_RANK = { open: 7, toShip: 6, plain: 5, phrase: 4, units: 3, perhapsMoney: 1 } as const;

/** How likely a column of numbers is to hold what is still to deliver. 0 is not at all. */
export function quantityRank(header: Cell | undefined): number {
  const [phrase, words] = [phraseOf(header), headerWords(header ?? '')];
  if (namesMoney(header) || fitsDate(words) > 1) return 0;
  const parts = phrase.split(' ');
  const isQuantity = parts.some((word) => QUANTITY.has(word) || /(menge|bedarf)$/.test(word));
  const counts = (word: string): boolean => AMOUNT.has(word) || UNITS.has(word);
  const isOpen = OPEN.test(phrase) || TO_SHIP.test(phrase);
  // Several words in brackets explain, as in "Demand (stock units)". One may qualify, as in "Qty (invoiced)".
  const unexplained = phraseOf(String(header).replace(/\([^()]* [^()]*\)/, ''));
  if (NOT_DEMAND.test(unexplained) || (DELIVERED.test(phrase) && !isOpen)) return 0;
  if (MONEY.test(phrase)) return isQuantity || words.every(counts) ? QUANTITY_RANK.perhapsMoney : 0;
  if (isOpen && (isQuantity || parts.some((word) => UNITS.has(word))))
    return OPEN.test(phrase) ? QUANTITY_RANK.open : QUANTITY_RANK.toShip;
  if (isQuantity) return words.length === 1 && QUANTITY.has(words[0]!) ? QUANTITY_RANK.plain : QUANTITY_RANK.phrase;
  const isCount = words.some(counts) && words.every((word) => counts(word) || WITH_UNITS.has(word));
  return (isCount && !isAside(words)) || ITEMS_SOLD.test(phrase) ? QUANTITY_RANK.units : 0;
}

/** How surely a header names the quantity, on the scale of a `Fit`. */
export function fitsQuantity(_: string[], header: Cell): number {
  const rank = quantityRank(header);
  return rank === QUANTITY_RANK.plain ? 3 : rank > QUANTITY_RANK.units ? 2 : Math.min(rank, 1);
}

/** "Open", "Saldo", "Reste à livrer": the open quantity, or the money that is still owed. */
export function mayBeOpenQuantity(header: Cell | undefined): boolean {
  const phrase = phraseOf(header);
  const isOther =
    MONEY.test(phrase) || NOT_DEMAND.test(phrase) || namesMoney(header) || /\b(days?|dias|tage|jours)\b/.test(phrase);
  return (OPEN.test(phrase) || TO_SHIP.test(phrase)) && !isOther && fitsDate(headerWords(header ?? '')) < 2;
}

/** In some systems all that is open, and in others only the part that has no stock. */
export function namesBackorder(header: Cell | undefined): boolean {
  return /\bback ?order|\bruckstand/.test(phraseOf(header)) && !MONEY.test(phraseOf(header));
}

export function namesDelivered(header: Cell | undefined): boolean {
  const phrase = phraseOf(header);
  const isOther = OPEN.test(phrase) || TO_SHIP.test(phrase) || MONEY.test(phrase) || namesMoney(header);
  return DELIVERED.test(phrase) && !isOther && fitsDate(headerWords(header ?? '')) === 0;
}

export function namesCancelledQuantity(header: Cell | undefined): boolean {
  const phrase = phraseOf(header);
  return /\b(cancel|anulad|storn|annul)/.test(phrase) && !namesValue(header) && !fitsDate(headerWords(header ?? ''));
}

export function namesPrice(header: Cell | undefined): boolean {
  return PRICE.test(phraseOf(header));
}

export function namesValue(header: Cell | undefined): boolean {
  return MONEY.test(phraseOf(header)) || namesMoney(header);
}

/** A grid's column for demand before its first date or after its last. */
export function namesOverflow(header: Cell | undefined): boolean {
  return /^[<>≤≥]/.test(String(header)) || OVERFLOW.test(phraseOf(header));
}

const OVERFLOW =
  anyOf(String.raw`past overdue back_?log back_?order arrears late prior before earlier future beyond after
  thereafter atras vencid anterior antes posterior futur depois retras despues ruckst rueckst verzug uberfallig spater
  vorher danach retard arriere echu avant apres au_dela ulterieur`);
