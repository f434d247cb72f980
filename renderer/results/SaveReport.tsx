import { REPORT_FORMATS, writeReport, type ReportFacts, type ReportFormat } from '#shared/report/report';
import type { RunView } from '#shared/state/run-view';
import SaveIcon from '@mui/icons-material/SaveAltOutlined';
import Button from '@mui/material/Button';
import Menu from '@mui/material/Menu';
import MenuItem from '@mui/material/MenuItem';
import { useState } from 'react';
import { attempt, toast } from '../components/Toasts';
import { api } from '../ipc';
import { shortPath } from '../shell/session-store';

const TITLES: Record<ReportFormat, string> = { html: 'Web page…', junit: 'JUnit XML…' };

export function SaveReport({ view, facts }: { readonly view: RunView; readonly facts: ReportFacts }) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const save = (format: ReportFormat): void => {
    setAnchor(undefined);
    attempt('The report could not be saved', async () => {
      const text = await writeReport(format, view, facts);
      const path = await api.saveReport({ format, name: facts.id ?? 'report', text });
      if (path !== undefined) toast({ tone: 'success', title: 'Report saved', detail: shortPath(path) });
    });
  };
  return (
    <>
      <Button aria-haspopup="menu" startIcon={<SaveIcon />} onClick={({ currentTarget }) => setAnchor(currentTarget)}>
        Save report
      </Button>
      <Menu open={anchor !== undefined} anchorEl={anchor} onClose={() => setAnchor(undefined)}>
        {REPORT_FORMATS.map((format) => (
          <MenuItem key={format} onClick={() => save(format)}>
            {TITLES[format]}
          </MenuItem>
        ))}
      </Menu>
    </>
  );
}
