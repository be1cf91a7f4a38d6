import { z } from 'zod';
import { ChannelListSettings } from './channel-settings';
import { Rules } from './rule-settings';

export const AlertSettings = z.strictObject({ rules: Rules.default([]), channels: ChannelListSettings.default([]) });
