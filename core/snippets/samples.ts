const order = {
  id: "ord_1042",
  status: "open",
  amount: 1200,
  currency: "eur",
  customer: { id: "cus_77", email: "customer@example.com" },
  items: [{ sku: "NOTEBOOK-A5", quantity: 1, unit_amount: 1200 }],
  checkout_url: "https://example.com/checkout/ord_1042",
  shipping: { method: "standard", country: "NL" },
};

const { checkout_url: _, ...paidOrder } = {
  ...order,
  status: "paid",
  amount: 1500,
  items: [...order.items, { sku: "PENCIL-HB", quantity: 2, unit_amount: 150 }],
  paid_at: 1767277925,
};

/** Two events about one order, which differ in every way that a diff shows. */
export const SAMPLE_EVENTS: readonly object[] = [
  { id: "evt_001", type: "order.updated", data: { object: order } },
  { id: "evt_002", type: "order.updated", data: { object: paidOrder } },
];
