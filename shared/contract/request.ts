import { z } from 'zod';

/** One request of the API: the schema of its input, and the type of its result. */
export interface RequestSpec<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema;
  /** Never set. It only carries the result's type. */
  output?: Output;
}

/** Declares a request: `returns<Result>().given(schema)`. */
export function returns<Output = void>(): {
  given<Schema extends z.ZodType>(input: Schema): RequestSpec<Schema, Output>;
} {
  return { given: (input) => ({ input }) };
}

export type OutputOf<Spec> = Spec extends RequestSpec<z.ZodType, infer Output> ? Output : never;

/** The main side of a group of requests. */
export type Handlers<Specs extends Record<string, RequestSpec>> = {
  [Name in keyof Specs]: (
    input: z.output<Specs[Name]['input']>,
  ) => Promise<OutputOf<Specs[Name]>> | OutputOf<Specs[Name]>;
};

export const nothing = z.void();
export const id = z.string().min(1).max(200);
export const shortText = z.string().max(1000);
export const bytes = z.custom<Uint8Array>((input) => input instanceof Uint8Array, 'expected bytes');
export const value = z.union([z.bigint(), z.number(), z.string().max(0x20000)]);
export const siteId = z.enum(['real', 'demo']);
export const aDevice = z.object({ deviceId: id });

export type SiteId = z.output<typeof siteId>;

/** Our own MAC ID, where a request may have to open a DeviceNet bus. */
export const ourMacId = z.number().int().min(0).max(63).optional();
export const cipPath = z.object({
  classId: z.number().int().min(0).max(0xffff),
  instance: z.number().int().min(0).max(0xffffffff),
  attribute: z.number().int().min(0).max(0xffff).optional(),
  member: z.number().int().min(0).max(0xffff).optional(),
});
