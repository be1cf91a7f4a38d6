import { expect, test } from 'vitest';
import { apiBreaks, settingsBreaks } from './testing/breaks';
import { pinned } from './testing/pinned';

const KEYS = '/api/v1/scans/{job}/keys';

function afterChange(name, compare, change) {
  const changed = pinned('0.1.0', name);
  change(changed.components ? { ...changed.components.schemas, paths: changed.paths } : changed.properties);
  return compare(pinned('0.1.0', name), changed).join('\n');
}

test.each([
  [`GET ${KEYS} is gone`, ({ paths }) => delete paths[KEYS]],
  ['DELETE /api/v1/jobs/{job} is gone', ({ paths }) => delete paths['/api/v1/jobs/{job}'].delete],
  ['query.limit is gone', ({ paths }) => (paths[KEYS].get.parameters = [])],
  ['request.delaySec is gone', ({ FlushRequest }) => delete FlushRequest.properties.delaySec],
  ['request.db has become required', ({ ScanRequest }) => (ScanRequest.required = ['db'])],
  ['200.totals.hitRatio is gone', ({ Metrics }) => delete Metrics.properties.hitRatio],
  ['.summary no longer gives string', ({ Alert }) => (Alert.properties.summary = { type: 'number' })],
  ['.state no longer gives resolved', ({ Alert }) => Alert.properties.state.enum.pop()],
  ['.result.written is gone', ({ ImportResult }) => delete ImportResult.properties.written],
  ['ErrorReply.error is gone', ({ ErrorReply }) => delete ErrorReply.properties.error],
])('the comparison of APIs finds that %s', (found, change) => {
  expect(afterChange('openapi', apiBreaks, change)).toContain(found);
});

test.each([
  ['settings.listen.port is gone', ({ listen }) => delete listen.properties.port],
  ['settings.audit.retention has become required', ({ audit }) => (audit.required = ['retention'])],
  ['.severity no longer takes critical', ({ alerts }) => alerts.properties.rules.items.properties.severity.enum.pop()],
])('the comparison of settings finds that %s', (found, change) => {
  expect(afterChange('settings', settingsBreaks, change)).toContain(found);
});

test('an addition is no break', () => {
  const add = ({ paths, Alert, ScanRequest }) => {
    paths['/api/v1/more'] = paths[KEYS];
    Alert.properties.state.enum.push('pending');
    Alert.properties.more = { type: 'string' };
    Alert.required.push('more');
    ScanRequest.properties.more = { type: 'string' };
  };
  expect(afterChange('openapi', apiBreaks, add)).toBe('');
});
