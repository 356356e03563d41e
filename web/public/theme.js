// A blocking script, so that the chosen theme applies before the first paint.
try {
  const theme = localStorage.getItem("hookdiff.theme");
  if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
} catch {
  // Storage is blocked, and the system's theme applies.
}
