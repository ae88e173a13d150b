export * from '../../ledger/line/settings.schema';
