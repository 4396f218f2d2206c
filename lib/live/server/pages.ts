// The relay's web pages. They hold nothing that a user wrote: their script fetches that and adds it as text.

const page = (title: string, body: string, scripts = ''): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/assets/asciinema-player.css">
<link rel="stylesheet" href="/assets/live-page.css">
<link rel="stylesheet" href="/assets/fonts.css">
</head>
<body>
<header><a href="/">termpipe</a><h1 id="heading">${title}</h1><span id="detail"></span></header>
<main>${body}</main>
${scripts}</body>
</html>
`;

const script = (name: string): string => `<script src="/assets/${name}"></script>\n`;

export const LIST_PAGE = page(
  'Live streams',
  `<table id="table" hidden><thead><tr><th>Stream<th>User<th>Size<th>Idle<th>Watchers<th>Title</thead><tbody id="streams"></tbody></table>
<p id="notice" role="status"></p>`,
  script('live-page.js'),
);

export const STREAM_PAGE = page(
  'Live stream',
  '<div id="player"></div>',
  script('asciinema-player.min.js') + script('live-page.js'),
);

const TOKEN_FORM = `<form method="post"><label>Token <input name="token" type="password" required autofocus></label>
<label>Your name <input name="user" maxlength="64"></label><button>Log in</button></form>`;

/** Providers' names are letters, digits, dashes and underscores. */
export function loginPage(methods: readonly string[], next: string, refused: boolean): string {
  const link = (method: string): string =>
    `<a class="button" href="/login/${method}?next=${encodeURIComponent(next)}">Log in with ${method.replaceAll('_', ' ')}</a>`;
  const ways = methods.map((method) => (method === 'token' ? TOKEN_FORM : method === 'plain' ? '' : link(method)));
  return page('Log in', `${refused ? '<p role="alert">That login was refused.</p>' : ''}${ways.join('\n')}`);
}
