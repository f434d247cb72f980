import { machine } from 'node:os';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { osInfo } from './os-info';

describeBuiltIn(osInfo, (test) => {
  test('the state is this system, and an export is named after it', async ({ resource }) => {
    const state = await resource.get();
    expect(state).toMatchObject({ architecture: machine(), version: expect.any(String) });
    expect(await resource.export()).toEqual([{ ...state, _name: `${state.family} ${state.version} ${machine()}` }]);
  });

  test('a version is compared by number only after an operator', async ({ resource }) => {
    const { version } = await resource.get();
    const verdicts = { [`= ${version}`]: true, [`<=${version}`]: true, [`> ${version}`]: false, '>> 1': false };
    for (const [wanted, inDesiredState] of Object.entries({ ...verdicts, '< 100000': true })) {
      const result = await resource.test({ version: wanted });
      expect(result, wanted).toMatchObject({ inDesiredState, differingProperties: ['version'] });
    }
  });

  test('it cannot be set', async ({ resource }) => {
    await resource.refuses({ architecture: machine() }, /set/);
  });
});
