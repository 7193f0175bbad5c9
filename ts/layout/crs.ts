/** On a page, a legacy `crs` member that names lon/lat no longer holds. */
export function withoutCrs<T extends object>(object: T): T {
  const { crs: _lonLat, ...rest } = object as T & { crs?: unknown };
  return rest as T;
}
