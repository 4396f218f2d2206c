// Aims the mouse for Click and Scroll.
import { type CellPlace, mouseReports } from '../../screen/mouse.js';
import { quote } from '../../stream/errors.js';
import type { ActionOf, Pattern, Target } from '../script.js';
import { waitOut } from './checks.js';
import type { ScriptedSession } from './scripted-session.js';

function firstMatch({ driver: { screen }, command }: ScriptedSession, { regex }: Pattern): CellPlace | undefined {
  for (let row = 0; row < screen.size.rows; row++) {
    const cells = screen.cells(row);
    const text = cells.map((cell) => cell.text).join('');
    const index = command.isShellLine(text) ? -1 : text.trimEnd().search(regex);
    const column = cells.flatMap((cell) => Array<number>(cell.text.length).fill(cell.column))[index];
    if (column !== undefined) return { column, row };
  }
  return undefined;
}

function placeOf(session: ScriptedSession, { match, column, row }: Target): CellPlace | undefined {
  const { cols, rows } = session.driver.screen.size;
  return match ? firstMatch(session, match) : { column: column ?? cols >> 1, row: row ?? rows >> 1 };
}

/** Waits until the program wants the mouse and shows the target, and returns what one click there sends. */
export async function aim(session: ScriptedSession, action: ActionOf<'Mouse'>): Promise<Buffer[]> {
  const { screen } = session.driver;
  const { target, button } = action;
  await waitOut(session, action, () => {
    if (!screen.mouse) return 'the program did not turn the mouse on';
    return placeOf(session, target) ? undefined : `${quote(target.match?.written ?? '')} did not appear`;
  });
  const { mouse, size } = screen;
  const place = placeOf(session, target);
  if (!mouse || !place) throw session.failure(action, 'the target went before it was reached');
  if (place.column >= size.cols || place.row >= size.rows)
    throw session.failure(action, `the cell is outside the screen of ${size.cols}x${size.rows}`);
  const reports = mouseReports(mouse, button, place);
  if (!reports) throw session.failure(action, "the program's mouse mode has no way to name this cell");
  return reports;
}
