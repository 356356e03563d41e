import type { JSX } from "solid-js";
import { OwnerPage } from "../endpoints/owner-page.tsx";
import { CaptureSection } from "./capture-section.tsx";
import { LimitsSection } from "./limits-section.tsx";
import { ResponseSection } from "./response-section.tsx";
import { SharingSection } from "./sharing-section.tsx";
import { SignatureSection } from "./signature-section.tsx";

export default function SettingsPage(): JSX.Element {
  return (
    <OwnerPage title="Settings">
      <SignatureSection />
      <CaptureSection />
      <ResponseSection />
      <LimitsSection />
      <SharingSection />
    </OwnerPage>
  );
}
