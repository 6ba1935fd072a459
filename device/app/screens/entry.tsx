/** What makes one entry after another fast: the focus, and a Save that is always in sight. */
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

/** The next entry comes with its id filled in, so a second tap on Save must not save that too. */
const DOUBLE_TAP_MS = 500;

function focusField(name: string): void {
  const input = document.getElementById(name);
  if (!(input instanceof HTMLInputElement)) return;
  input.focus({ preventScroll: true });
  input.select(); // What is typed or scanned takes the place of what was offered.
}

/** Focuses that field once it is named, and again for each new `entry`. */
export function useFocus(name: string | undefined, entry: unknown): void {
  useEffect(() => {
    if (name) focusField(name);
  }, [name, entry]);
}

/** A barcode reader ends with Enter. That moves on, and never saves a form that is half filled in. */
export function enterMovesOn({
  key,
  target,
  currentTarget,
}: JSX.TargetedKeyboardEvent<HTMLElement>): void {
  if (key !== "Enter" || !(target instanceof HTMLInputElement)) return;
  const inputs = [...currentTarget.querySelectorAll("input")];
  const following = target.id === "id" ? inputs[inputs.indexOf(target) + 1] : undefined;
  if (following) focusField(following.id);
  else target.blur();
}

/** It stays at the foot of the screen. `above` must be read before saving; `last` is what was saved last. */
export function SaveBar({
  above,
  last,
  children,
}: {
  above: ComponentChildren;
  last: unknown;
  children: ComponentChildren;
}): JSX.Element {
  const [rested, setRested] = useState(last);
  useEffect(() => {
    const timer = setTimeout(() => setRested(last), DOUBLE_TAP_MS);
    return () => clearTimeout(timer);
  }, [last]);
  return (
    <div class="save-bar">
      {above}
      <fieldset class="choices" disabled={rested !== last}>
        {children}
      </fieldset>
    </div>
  );
}
