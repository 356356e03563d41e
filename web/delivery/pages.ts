/** Each is the last part of its address. */
export const DELIVERY_PAGES = {
  destinations: "Destinations",
  deliveries: "Deliveries",
  incidents: "Incidents",
  alerts: "Alerts",
  statistics: "Statistics",
  publish: "Publish",
};

export type DeliveryPageName = keyof typeof DELIVERY_PAGES;

export function deliveryPageOf(path: string | undefined): DeliveryPageName | undefined {
  return Object.keys(DELIVERY_PAGES).find((name) => name === path) as DeliveryPageName | undefined;
}
