import { Route, Router, type RouteSectionProps } from "@solidjs/router";
import { ErrorBoundary, type JSX, lazy } from "solid-js";
import { ACCOUNT_PATHS } from "./account/paths.ts";
import { SessionProvider } from "./account/session.tsx";
import { EndpointPage } from "./endpoints/endpoint-page.tsx";
import { HomePage } from "./endpoints/home-page.tsx";
import { RememberedProvider } from "./endpoints/remembered.tsx";
import { Failure } from "./ui/failure.tsx";
import { Toasts } from "./ui/toasts.tsx";

const AccountPage = lazy(() => import("./account/account-page.tsx"));

export function App(): JSX.Element {
  return (
    <Router root={Shell}>
      <Route path="/" component={HomePage} />
      <Route path={[...ACCOUNT_PATHS]} component={AccountPage} />
      <Route path="/:slug/*page" component={EndpointPage} />
    </Router>
  );
}

function Shell(props: RouteSectionProps): JSX.Element {
  return (
    <SessionProvider>
      <RememberedProvider>
        <div class="flex min-h-dvh flex-col md:h-dvh">
          <ErrorBoundary fallback={(error, reset) => <Failure doing="draw this page" error={error} retry={reset} />}>
            {props.children}
          </ErrorBoundary>
        </div>
        <Toasts />
      </RememberedProvider>
    </SessionProvider>
  );
}
