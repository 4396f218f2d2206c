// The frame of a whole HTML document.
import { escapeMarkup } from './markup.js';
import { blend, type Theme } from './theme.js';

export const UNTITLED = 'Terminal session';

export const MONOSPACE = "ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace";

export const PROSE = 'system-ui, sans-serif';

/** The page loads nothing, whatever it holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:";

export function pageStart(title: string, { foreground, background }: Theme, { style = '', policy = '' } = {}): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}${policy}">
<title>${escapeMarkup(title)}</title>
<style>
:root { --text: ${foreground}; --back: ${background}; --page: ${blend(background, foreground, 0.07)}; --rule: ${blend(background, foreground, 0.22)}; scrollbar-color: var(--rule) transparent; }
body { margin: 0 auto; padding: clamp(8px, 3vw, 32px); max-width: 1400px; color: var(--text); background: var(--page); font: 15px/1.5 ${PROSE}; }
h1 { margin: 0 0 16px; font-size: 1.25rem; font-weight: 600; overflow-wrap: anywhere; }
pre.termpipe { margin: 0; padding: 16px 20px; overflow-x: auto; border: 1px solid var(--rule); border-radius: 8px; font: 14px ${MONOSPACE}; }
@media (prefers-reduced-motion: no-preference) { pre [style*="blink"] { animation: blink 1s step-end infinite; } }
@keyframes blink { 50% { color: transparent; } }
${style}</style>
</head>
<body>
<h1>${escapeMarkup(title)}</h1>
`;
}

export const PAGE_END = '</body>\n</html>\n';
