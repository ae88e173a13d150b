export * from '../model/problem.schema';
