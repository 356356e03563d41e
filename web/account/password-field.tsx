import type { JSX } from "solid-js";
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from "../../core/wire/account-limits.ts";
import { TextField } from "../ui/fields.tsx";

export function PasswordField(props: {
  label: string;
  isNew?: boolean;
  value: string;
  onValue(value: string): void;
}): JSX.Element {
  return (
    <TextField
      label={props.label}
      type="password"
      required
      autocomplete={props.isNew ? "new-password" : "current-password"}
      minlength={props.isNew ? MIN_PASSWORD_LENGTH : undefined}
      maxlength={MAX_PASSWORD_LENGTH}
      placeholder={props.isNew ? `${MIN_PASSWORD_LENGTH} characters or more` : undefined}
      value={props.value}
      onValue={props.onValue}
    />
  );
}
