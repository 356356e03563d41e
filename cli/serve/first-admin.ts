import { getDeployment } from "../../core/client/account-client.ts";

/** Asked of the Worker itself. Behind Cloudflare Access it does not say, and an admin may be wanted. */
export function needsAdmin(worker: URL): Promise<boolean> {
  return getDeployment({ server: worker.origin }).then(
    (deployment) => deployment.needs_admin,
    () => true,
  );
}
