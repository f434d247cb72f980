import { formatCount } from '#shared/text/words';
import Tab from '@mui/material/Tab';
import Tabs from '@mui/material/Tabs';
import type { ReactNode } from 'react';
import { BAR_HEIGHT, color, hairline } from '../theme/tokens';
import { Row, Spacer } from './layout';
import { Tag } from './Tag';

interface TabBarProps<Id extends string> {
  readonly label: string;
  readonly tabs: readonly { readonly id: Id; readonly title: string; readonly count?: number }[];
  readonly current: Id;
  readonly onChange: (id: Id) => void;
  /** Controls, at the far end. */
  readonly children?: ReactNode;
}

const HEIGHT = BAR_HEIGHT - 1;
const tabStyle = {
  minHeight: HEIGHT,
  minWidth: 0,
  px: 1,
  py: 0,
  flexDirection: 'row',
  gap: 0.75,
  '&:hover, &.Mui-selected': { color: color.text },
  '&.Mui-selected': { boxShadow: `inset 0 -2px ${color.accent}` },
};

/** Switches between the views of one pane. */
export function TabBar<Id extends string>({ label, tabs, current, onChange, children }: TabBarProps<Id>) {
  return (
    <Row sx={{ flex: 'none', gap: 0.25, px: 0.75, borderBottom: hairline }}>
      <Tabs
        aria-label={label}
        value={current}
        onChange={(_, id: Id) => {
          onChange(id);
        }}
        selectionFollowsFocus
        variant="scrollable"
        allowScrollButtonsMobile
        slotProps={{ indicator: { hidden: true } }}
        sx={{ minHeight: HEIGHT, '& .MuiTabs-scrollButtons': { width: 18 } }}
      >
        {tabs.map(({ id, title, count = 0 }) => (
          <Tab
            key={id}
            value={id}
            sx={tabStyle}
            label={
              <>
                {title} {count > 0 && <Tag>{formatCount(count)}</Tag>}
              </>
            }
          />
        ))}
      </Tabs>
      <Spacer />
      {children}
    </Row>
  );
}
