import { useEffect, useState } from 'react';

const MINUTE = 60_000;

function ago(milliseconds: number): string {
  const minutes = Math.floor(milliseconds / MINUTE);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${minutes} min ago`;
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} h ago` : `${Math.floor(minutes / (24 * 60))} days ago`;
}

/** Such as "2 min ago", kept up to date, with the exact time on hover. */
export function TimeAgo({ time }: { readonly time: string }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), MINUTE / 4);
    return () => clearInterval(timer);
  }, []);
  const then = new Date(time);
  return (
    <time dateTime={time} title={then.toLocaleString()}>
      {ago(now - then.getTime())}
    </time>
  );
}
