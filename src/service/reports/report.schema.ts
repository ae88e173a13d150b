export * from '../../ledger/facts/report.schema';
