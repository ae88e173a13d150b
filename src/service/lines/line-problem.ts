export * from '../../ledger/posing/line-problem';
