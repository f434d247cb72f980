import { z } from 'zod';

// The role of a property is written into its schema, where the kit, the engine, forms and export all read it.
// A property with no role is managed when it is given, and left as it is when it is omitted.

/** Says which instance is meant. Every state repeats it, so only a key may be required. */
export const key = <Model extends z.ZodType>(model: Model): Model => model.meta({ 'x-keyProperty': true });

/** Says how to do the work. It is never compared, and no state has it. */
export const option = <Model extends z.ZodType>(model: Model): Model => model.meta({ writeOnly: true });

/** Is reported, and ignored in the input. */
export const readOnly = <Model extends z.ZodType>(model: Model): z.ZodOptional<Model> =>
  model.meta({ readOnly: true }).optional();

/**
 * Text that may be given as a secret. Providers see plain text, and the kit redacts the property in every
 * state, so that the value which is being replaced is not shown either.
 */
export const mayBeSecret = (model: z.ZodString): z.ZodString =>
  model.meta({
    type: ['string', 'object'],
    properties: { secureString: { type: 'string' } },
    required: ['secureString'],
    additionalProperties: false,
  });

/** Text that cannot spill into a second line of a file. */
export const singleLine = (): z.ZodString => z.string().regex(/^[^\r\n]*$/, 'must not hold a line break');

/** A name that is handed to a program, which must not take it for an option. */
export const operand = (): z.ZodString =>
  z.string().regex(/^[^-\s]\S*$/, "must not be empty, start with '-' or hold white space");
