import { SAMPLE_EVENTS } from "../../core/snippets/samples.ts";

interface Sample {
  body: string;
  headers?: Record<string, string>;
}

const [order, paidOrder] = SAMPLE_EVENTS;

/** Made up for hookdiff. Those named after a provider are laid out like its events, and carry no signature. */
export const SAMPLES: Record<string, Sample> = {
  order: { body: JSON.stringify(order) },
  "order-paid": { body: JSON.stringify(paidOrder) },
  github: {
    headers: { "x-github-event": "issues" },
    body: JSON.stringify({
      action: "opened",
      issue: { id: 7001, number: 12, title: "Receipts omit the postcode", state: "open", labels: [{ name: "bug" }] },
      repository: { id: 501, full_name: "example/shop", private: false },
      sender: { id: 9, login: "example" },
    }),
  },
  stripe: {
    body: JSON.stringify({
      id: "evt_sample",
      object: "event",
      type: "payment_intent.succeeded",
      created: 1767277925,
      livemode: false,
      data: {
        object: { id: "pi_sample", object: "payment_intent", amount: 1500, currency: "eur", status: "succeeded" },
      },
    }),
  },
  form: { body: "event=parcel.delivered&parcel_id=p_310&place=front+desk" },
  xml: {
    body: '<?xml version="1.0" encoding="UTF-8"?>\n<stock sku="PENCIL-HB"><left>38</left><bin>C4</bin></stock>\n',
  },
};
