import { z } from 'zod';

// The role of a property is written into its schema, where the kit, the engine, forms and export all read it.
// A property with no role is managed when it is given, and left as it is when it is omitted.

/** Marks a key property, which identifies the instance. Every state repeats it, so only keys may be required. */
export const key = <Model extends z.ZodType>(model: Model): Model => model.meta({ 'x-keyProperty': true });

/** Marks a write-only option, which says how to do the work. It is never compared or reported in a state. */
export const option = <Model extends z.ZodType>(model: Model): Model => model.meta({ writeOnly: true });

/** Marks a read-only property: reported in states, and ignored in the input. */
export const readOnly = <Model extends z.ZodType>(model: Model): z.ZodOptional<Model> =>
  model.meta({ readOnly: true }).optional();

/**
 * For a type whose properties can all match while the system ignores them. When `read` gives this reason, a test
 * fails. A change must then remove the cause, or be refused with the reason.
 */
export const effectProperty = () => ({
  notInEffect: readOnly(z.string()).describe('Why the system does not go by it, as it is written now.'),
});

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

/** A string with no line breaks, so that it cannot add a line to a file. */
export const singleLine = (): z.ZodString => z.string().regex(/^[^\r\n]*$/, 'must not hold a line break');

/** A name that is passed to a program as an argument, and so must not look like an option. */
export const operand = (): z.ZodString =>
  z.string().regex(/^[^-\s]\S*$/, "must not be empty, start with '-' or hold white space");
