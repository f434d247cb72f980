import { asFailure } from '#shared/problem/failure';
import type { ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import type { Resource } from '../resource/resource';
import { RULES, type Rule, type Verdict } from './contract-rules';
import { TestInstance } from './test-instance';

export interface RuleResult extends Pick<Rule, 'name' | 'promise'>, Verdict {}

export interface ContractRequest {
  readonly resource: Resource;
  readonly instance: ValueMap;
  readonly allowChanges: boolean;
}

async function judge(rule: Rule, specimen: TestInstance): Promise<Verdict> {
  try {
    return await rule.judge(specimen);
  } catch (error) {
    const { kind, message } = asFailure(error);
    if (kind === 'cancelled') throw error;
    return { status: 'failed', detail: message };
  }
}

/** Checks a resource against each rule of the contract. Throws if the instance itself does not fit the schema. */
export async function checkContract(request: ContractRequest, context: Context): Promise<RuleResult[]> {
  const { resource, instance, allowChanges } = request;
  await resource.check(instance, context);
  const specimen = new TestInstance(resource, instance, context);
  const results: RuleResult[] = [];
  for (const rule of RULES) {
    const unmet = results.find(({ name, status }) => name === rule.needs && status !== 'passed');
    const obstacle =
      rule.mayChange && !allowChanges
        ? 'It may change the machine, which was not allowed.'
        : unmet && `It needs '${unmet.name}' to pass.`;
    const { status, detail }: Verdict = obstacle
      ? { status: 'skipped', detail: obstacle }
      : await judge(rule, specimen);
    results.push({ name: rule.name, promise: rule.promise, status, detail: detail && context.secrets.redact(detail) });
  }
  return results;
}
