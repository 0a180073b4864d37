import type { trendRequests } from '@shared/contract/trend';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function trendHandlers(_context: Context): Handlers<typeof trendRequests> {
  return {};
}
