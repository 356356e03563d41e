/** Apart from the schemes, so that the dashboard and the CLI can list providers without loading them. */
export const PROVIDER_LABELS = {
  github: "GitHub",
  stripe: "Stripe",
  shopify: "Shopify",
  slack: "Slack",
  gitlab: "GitLab",
  "standard-webhooks": "Standard Webhooks",
  twilio: "Twilio",
  discord: "Discord",
  paddle: "Paddle",
  linear: "Linear",
  zoom: "Zoom",
  meta: "Meta",
  twitch: "Twitch",
  square: "Square",
  hubspot: "HubSpot",
  sendgrid: "SendGrid",
  mailgun: "Mailgun",
  x: "X",
  generic: "Generic HMAC",
} as const;

export type SigningProvider = keyof typeof PROVIDER_LABELS;

export const SIGNING_PROVIDERS = Object.keys(PROVIDER_LABELS) as [SigningProvider, ...SigningProvider[]];

/** Their signature covers the URL that they called. */
export const SIGNS_URL: SigningProvider[] = ["twilio", "square", "hubspot"];

/** They sign with a private key, so the endpoint's secret is the public one. */
export const HAS_PUBLIC_KEY: SigningProvider[] = ["discord", "sendgrid"];

/** They let their users choose the secret, so one can be generated. The others issue it. */
export const TAKES_ANY_SECRET: SigningProvider[] = ["github", "gitlab", "twitch", "standard-webhooks", "generic"];
