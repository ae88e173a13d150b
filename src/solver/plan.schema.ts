export * from '../model/plan.schema';
