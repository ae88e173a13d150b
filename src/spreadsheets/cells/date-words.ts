import type { Cell } from '../table';
import { anyOf, fitsDate, headerWords, phraseOf } from './words';

// Each list is English, Portuguese, Spanish, German and French.
const DUE = anyOf(String.raw`deliver(y|\b) deliv\b delv dlv del_(date|dt) due deadline req(uir|uest|d|\b) rqst need want
  promis commit pick_?up collection [cr]rd\b rdd\b ship(ping|ment|\b) d[ie]spatch\b sched expect planned conf(irm|\b) target et[ad]\b
  entreg(a|ar|\b)\b prazo venc previs necess requerid solicitad desejad promet programad retirada coleta remessa embarque expedicao limite
  plazo necesi desead compromis envio expedicion despacho servi(cio|r)\b salida saida
  \w*liefer(?!schein|ant) lief\b w?lt\b \w*termin\b \w*frist fallig faellig \w*wunsch benotigt abhol bedarf versand
  livraison livr?\b livrer enlevement echeance delai besoin souhait demandee prevu expedition edatu vdatu eindt lfdat bdter`);
const STEP_BEFORE = anyOf(
  'goods_issue loading availab warenausgang \\w*bereitstell lade carregamento carga chargement',
);
const BOOKED =
  anyOf(String.raw`creat entered entry_ placed booked erdat audat emiss emisi criac criad creac cread cadastr
  registr erfass erstell angelegt anlage \w*anlagedatum cree saisie`);
const ORDERED = anyOf(
  String.raw`order doc so\b po\b posting pedido compra orden auftrag bestell beleg buchung commande`,
);
// The goods have left, or the date is about something other than the goods.
const BESIDE_THE_POINT =
  anyOf(String.raw`actual shipped delivered fulfil paid pay invoic billing cancel expir valid pric
  modif up_?dat chang clos birth real\b efetiv entregue pagam fatur alterac atualiz efectiv entregad pago factur caduc
  ist\b tatsach geliefert zahlung rechnung faktur preis gultig geandert storn reel effecti livree paiement annul`);

export const DATE_RANK = { due: 7, stepBefore: 6, plain: 5, other: 4, created: 3, day: 2, besideThePoint: 1 } as const;

/** How likely a column of dates is to say when the goods are due. Two of the same rank need the user's word. */
export function dateRank(header: Cell | undefined): number {
  const [phrase, words] = [phraseOf(header), headerWords(header ?? '')];
  // In Brazil the goods leave with their invoice, so its forecast is the due date.
  if (/\bprev.* fatur/.test(phrase)) return DATE_RANK.stepBefore;
  if (BESIDE_THE_POINT.test(phrase)) return DATE_RANK.besideThePoint;
  if (BOOKED.test(phrase)) return DATE_RANK.created;
  // Odoo's "Order Confirmation Date" is when the order came in, and SAP's "Confirmed Delivery Date" is not.
  if (/\bconfirm(ation|acao|acion)\b/.test(phrase)) return DATE_RANK.other;
  if (DUE.test(phrase) && !STEP_BEFORE.test(phrase)) return DATE_RANK.due;
  if (STEP_BEFORE.test(phrase)) return DATE_RANK.stepBefore;
  if (fitsDate(words) === 1) return DATE_RANK.day;
  return fitsDate(words) === 3 && !ORDERED.test(phrase) ? DATE_RANK.plain : DATE_RANK.other;
}

/** "Order date" and "Created on": a column of dates with an unknown header is as likely to hold the due date. */
export function namesOrderDate(header: Cell | undefined): boolean {
  return ORDERED.test(phraseOf(header)) || BOOKED.test(phraseOf(header));
}
