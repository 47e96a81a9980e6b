// Convert a SIGMORPHON text to DLx JSON: node scription2dlx.mjs IN OUT
import { readFileSync, writeFileSync } from 'node:fs'
import convert from '@digitallinguistics/scription2dlx'

const [source, out] = process.argv.slice(2)
// Its `codes` option is ignored when it checks the schema, so the lines are renamed here.
const codes = { t: 'txn', g: 'gl', l: 'tln' }
const scription = readFileSync(source, 'utf8').replace(/^\\([tgl])\b/gm, (_, c) => `\\${codes[c]}`)
writeFileSync(out, JSON.stringify(convert(scription, { errors: false })))
