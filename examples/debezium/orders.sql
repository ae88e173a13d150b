-- An ERP's table of single orders.
CREATE TABLE orders (
  id         bigserial PRIMARY KEY,
  line_id    text NOT NULL,
  due_date   date NOT NULL,
  product_id text NOT NULL,
  open_qty   numeric(12, 3) NOT NULL
);

-- The planner takes a row as a day's total for its product, so Debezium follows these sums, not the orders.
CREATE TABLE daily_demand (
  line_id    text,
  date       date,
  product_id text,
  quantity   numeric(15, 3) NOT NULL,
  PRIMARY KEY (line_id, date, product_id)
);

-- It adds differences: a sum would miss an order of a transaction that has not yet committed.
CREATE FUNCTION sum_orders() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO daily_demand AS total
  SELECT line_id, due_date, product_id, sum(open_qty)
  FROM (VALUES (OLD.line_id, OLD.due_date, OLD.product_id, -OLD.open_qty),
               (NEW.line_id, NEW.due_date, NEW.product_id, NEW.open_qty)) AS change (line_id, due_date, product_id, open_qty)
  WHERE line_id IS NOT NULL
  GROUP BY 1, 2, 3
  ON CONFLICT (line_id, date, product_id) DO UPDATE SET quantity = total.quantity + excluded.quantity;

  DELETE FROM daily_demand
  WHERE (line_id, date, product_id) = (OLD.line_id, OLD.due_date, OLD.product_id) AND quantity = 0;
  RETURN NULL;
END $$;

-- In one transaction, so that no order comes between the trigger and the first sums.
BEGIN;
CREATE TRIGGER sum_orders AFTER INSERT OR UPDATE OR DELETE ON orders FOR EACH ROW EXECUTE FUNCTION sum_orders();
INSERT INTO daily_demand SELECT line_id, due_date, product_id, sum(open_qty) FROM orders GROUP BY 1, 2, 3;
COMMIT;
