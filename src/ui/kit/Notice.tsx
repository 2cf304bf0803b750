import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

const ICONS = { plain: Info, warning: TriangleAlert, problem: CircleAlert, success: CircleCheck };

/** A message in the user's words, with the technical detail one click away. */
export function Notice({
  tone = 'plain',
  detail,
  children,
}: {
  tone?: keyof typeof ICONS;
  detail?: string;
  children: ReactNode;
}) {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === 'problem' ? 'alert' : undefined}>
      <Icon aria-hidden />
      <div className="grow stack tight">
        {typeof children === 'string' ? <p>{children}</p> : children}
        {detail && (
          <details>
            <summary>Details</summary>
            <pre>{detail}</pre>
          </details>
        )}
      </div>
    </div>
  );
}

export const Spinner = () => <LoaderCircle className="spinner" aria-hidden />;

export const Loading = ({ children = 'Loading…' }: { children?: ReactNode }) => (
  <div className="empty" role="status">
    <Spinner />
    {children}
  </div>
);
