import { TriangleAlert } from 'lucide-react';
import type { Mistake } from '../../learn/mistakes/mistake';
import { Button } from '../kit/Button';
import './editor.css';

export const MistakeStrip = ({ mistake, onFix }: { mistake?: Mistake; onFix(sql: string): void }) => (
  <div role="status">
    {mistake && (
      <div className="mistake row wrap small">
        <TriangleAlert aria-hidden />
        <span className="grow">{mistake.explanation}</span>
        {mistake.fixes.map(({ label, sql }) => (
          <Button key={label} onClick={() => onFix(sql)}>
            <span className="truncate">{label}</span>
          </Button>
        ))}
      </div>
    )}
  </div>
);
