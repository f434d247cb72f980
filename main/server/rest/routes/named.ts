import { z } from 'zod';
import { strictModel } from '#shared/value/model';
import { isMap } from '#shared/value/value';

const withId = (body: unknown): unknown =>
  isMap(body) && !body.has('id')
    ? new Map(Array.from(body, ([key, value]) => [key === 'name' ? 'id' : key, value]))
    : body;

/** The body that adds something. Names serve as ids, so `name` is taken for `id`. */
export const namedBody = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess(withId, strictModel({ id: z.string().describe("Its name. The key may also be 'name'."), ...shape }));
