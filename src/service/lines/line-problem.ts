export * from '../../ledger/posing/line-problem';
export { lastHorizonDay } from '../../ledger/line/calendar';
