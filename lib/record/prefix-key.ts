/**
 * Takes commands out of what the user types: the prefix key and then a letter. The prefix twice sends it once, and
 * before any other key it is sent as typed.
 */
export function prefixCommands(
  prefix: number,
  commands: Readonly<Record<string, (() => void) | undefined>>,
): (keys: Buffer) => Buffer {
  let armed = false;
  let pasting = false;
  let recent = '';
  return (keys) => {
    // Pasted text, which a terminal brackets on request, holds no commands.
    const text = recent + keys.toString('latin1');
    const opens = text.lastIndexOf('\x1b[200~');
    const closes = text.lastIndexOf('\x1b[201~');
    const pasted = pasting || opens >= 0;
    pasting = opens === closes ? pasting : opens > closes;
    recent = text.slice(-5);
    if (pasted) return keys;
    if (!armed && (prefix < 0 || !keys.includes(prefix))) return keys;
    const passed: number[] = [];
    for (const key of keys) {
      const command = armed ? commands[String.fromCharCode(key)] : undefined;
      if (command) command();
      else if (armed) passed.push(...(key === prefix ? [key] : [prefix, key]));
      else if (key !== prefix) passed.push(key);
      armed = !armed && key === prefix;
    }
    return Buffer.from(passed);
  };
}
