export const SETUP_TOKEN = "the-first-admin-of-the-dashboard-tests";
